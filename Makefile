PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e

.PHONY: demo test lint

demo: .venv/package.installed
	$(BIN)/namerank demo

test: .venv/dev.installed
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile

lint: .venv/dev.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy benchmarks scripts
	$(BIN)/lint-imports

.venv/package.installed: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing namerank into .venv; the first time takes a minute or two."
	$(INSTALL) .
	@touch $@

.venv/dev.installed: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing namerank and its development tools into .venv."
	$(INSTALL) ".[dev]"
	@touch .venv/package.installed $@

# pip comes last, so an environment that was left half-made is made again.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
		echo "namerank needs Python 3.11 or later, and '$(PYTHON)' is older or missing." >&2; \
		echo "Name another one, as in: make $(or $(MAKECMDGOALS),demo) PYTHON=python3.13" >&2; \
		exit 1; }
	$(PYTHON) -m venv .venv
