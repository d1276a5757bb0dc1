"""The database: models, transactions, the ledger, backups."""
