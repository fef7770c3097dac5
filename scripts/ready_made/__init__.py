"""The steps by which `scripts.build_ready_made_corpora` turns open data into clean pairs."""
