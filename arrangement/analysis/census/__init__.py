"""The census: counts of regions and of failed claims, over all profiles of some size."""
