"""Solves and checks design calculations that have many right answers."""
