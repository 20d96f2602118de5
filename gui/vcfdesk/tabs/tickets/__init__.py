"""The Tickets place: meter ticket, tank ticket and proving."""
