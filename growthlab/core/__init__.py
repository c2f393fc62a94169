"""What joins the methods: the data that each takes, and the one result that each gives."""
