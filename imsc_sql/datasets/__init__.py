"""Synthetic baskets to try the product on."""
