"""Numbers, words, dates and units of time, as people write them."""
