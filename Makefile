# Each target first builds the environment that it needs, with PYTHON.
PYTHON ?= python3
SUPPORTED := 3.11 3.12 3.13
BIN := .venv/bin
PIP := -m pip install --quiet --disable-pip-version-check
INSTALL := $(BIN)/python $(PIP) -c constraints.txt
OLDEST := .venv-oldest

# $(call require,INTERPRETER,VERSIONS,REMEDY) stops before pip can spend minutes on an install that must fail.
require = @found=$$($(1) -c 'import sys; print("%d.%d" % sys.version_info[:2])') && \
	case " $(2) " in *" $$found "*) ;; *) \
	echo "$(1) is Python $$found. This needs one of: $(2). $(3) make $(MAKECMDGOALS) PYTHON=python$(lastword $(2))" >&2; \
	exit 1;; esac

.PHONY: demo test lint reference oldest

demo: .venv/product
	$(BIN)/newsforecast demo demo

test: .venv/tools
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile

lint: .venv/tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

reference: .venv/product
	$(BIN)/python docs/write_reference.py

# The demo and each named model, on the oldest Python and the lower bounds of pyproject.toml.
oldest: $(OLDEST)/product
	$(OLDEST)/bin/python -m tests.packaging.every_model

$(BIN)/python:
	$(call require,$(PYTHON),$(SUPPORTED),Install one and name it:)
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml constraints.txt | $(BIN)/python
	$(call require,$(BIN)/python,$(SUPPORTED),Delete .venv and run:)
	@echo "Installing into .venv; the first time takes a few minutes."
	$(INSTALL) -e .
	touch $@

.venv/tools: pyproject.toml constraints.txt | $(BIN)/python
	$(call require,$(BIN)/python,$(SUPPORTED),Delete .venv and run:)
	@echo "Installing into .venv, with the test tools; the first time takes a few minutes."
	$(INSTALL) -e ".[dev]"
	touch .venv/product $@

$(OLDEST)/product: pyproject.toml
	$(call require,$(PYTHON),$(firstword $(SUPPORTED)),Install it and name it:)
	@echo "Installing the lower bounds into $(OLDEST); the first time takes a few minutes."
	$(PYTHON) -m venv $(OLDEST)
	sed -nE 's/^(cluster = \[| +)"([a-z0-9-]+)[^>]*>=([0-9.]+).*/\2==\3/p' pyproject.toml > $(OLDEST)/bounds.txt
	$(OLDEST)/bin/python $(PIP) --no-compile -c $(OLDEST)/bounds.txt -e ".[cluster]"
	touch $@
