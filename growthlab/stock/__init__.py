"""What growth is for: mortality, yield, and advice. This is no stock assessment package."""
