"""The ledger, and the rules that turn its entries into results."""
