"""Results as text, web pages and files."""
