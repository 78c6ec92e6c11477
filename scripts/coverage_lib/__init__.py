"""Compares the public names of PySpark with those that the crate exports."""
