"""Recheck compartmental epidemic models."""
