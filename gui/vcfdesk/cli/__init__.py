"""vcfdesk-cli."""
