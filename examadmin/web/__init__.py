"""The browser desk: parse, call a service, show."""
