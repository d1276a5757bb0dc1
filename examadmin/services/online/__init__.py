"""What students do through their private links."""
