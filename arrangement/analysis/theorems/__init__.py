"""The paper's claims and the corrected theorems, checked on one decomposition."""
