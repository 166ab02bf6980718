"""Printed claims held against computations."""
