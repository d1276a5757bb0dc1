"""The pages, by area. Each reads a request, calls a service and shows the outcome."""
