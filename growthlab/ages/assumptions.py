"""What the methods on aged fish assume, and cannot check."""

TRUE_AGES = "The ages are right, and the gear took the small and the large fish of each age alike."
