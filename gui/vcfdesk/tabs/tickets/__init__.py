"""The Tickets tab: meter ticket, tank ticket and proving."""
