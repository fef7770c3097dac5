"""`python -m namerank` is the `namerank` command."""

from namerank.cli import main

main()
