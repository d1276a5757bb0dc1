class SolverError(Exception):
    """Base of every refusal by this library; its text is fit to show to a user."""
