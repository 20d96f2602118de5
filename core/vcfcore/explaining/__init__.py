"""Why a ticket differs: the same calculation, run under other assumptions."""
