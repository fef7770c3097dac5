PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e

.PHONY: demo test test-kernels test-fallback test-bounds lint

demo: .venv/package.installed
	$(BIN)/namerank demo

test: .venv/dev.installed
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile

# The real search and the released models, compiled in two other ways. Each starts with no cache.
KERNEL_TESTS := $(BIN)/python -m pytest tests/generation/search tests/released
test-kernels: test-fallback test-bounds

test-fallback: .venv/dev.installed
	rm -rf build/$@
	NUMBA_CACHE_DIR=build/$@ $(KERNEL_TESTS) -p tests.runtime.without_numba_internals

test-bounds: .venv/dev.installed
	rm -rf build/$@
	NUMBA_CACHE_DIR=build/$@ NUMBA_BOUNDSCHECK=1 NUMBA_CPU_NAME=generic \
		$(KERNEL_TESTS) tests/ready_made/test_origins.py tests/search/test_stages.py

PAGE := namerank/server/page
lint: .venv/dev.installed node_modules/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy benchmarks scripts
	$(BIN)/lint-imports
	node_modules/.bin/eslint --max-warnings 0 $(PAGE)
	node_modules/.bin/prettier --check $(PAGE) eslint.config.js

node_modules/installed: package.json
	npm install --silent --no-audit --no-fund --ignore-scripts
	@touch $@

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
