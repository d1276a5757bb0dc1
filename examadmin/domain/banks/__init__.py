"""Questions, and the rules of the banks that keep them."""
