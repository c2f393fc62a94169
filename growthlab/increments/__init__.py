"""Growth from fish measured twice: tags and ponds."""
