# Every target does its own set-up, in .venv. It needs Python 3.11 or later.
PYTHON ?= $(shell for p in python3 python3.13 python3.12 python3.11 python; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$p && break; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt --editable

PYTEST := $(BIN)/pytest --quiet --numprocesses auto --maxprocesses 4 --dist worksteal

KILLS ?= 200
STEPS ?= 20000
# Each worker and each process under test would compile everything anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run demo test test-slow test-browser test-postgres format lint catalogs bench simulate
.PHONY: soak soak-sqlite soak-postgres

run: .venv/.runs
	@$(BIN)/opsroom run

demo: .venv/.runs
	@$(BIN)/opsroom drill earthquake

test: .venv/.tests
	$(PYTEST) -m "not browser and not slow"

test-slow: .venv/.tests
	$(PYTEST) -m slow

test-browser: .venv/.tests
	$(PYTEST) -m browser

# This and `soak` start a PostgreSQL of their own, so its programs must be installed.
test-postgres: .venv/.tests
	$(PYTEST) -m "not browser" --postgres

simulate: .venv/.tests
	$(BIN)/python -m tests.simulation --steps $(STEPS)

soak: soak-sqlite soak-postgres

soak-sqlite: .venv/.tests
	$(BIN)/python -m benchmarks.soak --kills $(KILLS)

soak-postgres: .venv/.tests
	$(BIN)/python -m benchmarks.soak --kills $(KILLS) --postgres

format: .venv/.tests
	$(BIN)/ruff check --fix --quiet .
	$(BIN)/ruff format .

lint: .venv/.tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.tests .venv/rivals/.ready
	$(BIN)/python -m benchmarks.dialog_burst .venv/rivals/bin/python
	$(BIN)/python -m benchmarks.alarm_delay
	$(BIN)/python -m benchmarks.browser_load
	$(BIN)/python -m benchmarks.growth
	$(BIN)/python -m benchmarks.escalation_delay
	$(BIN)/python -m benchmarks.call_out
	$(BIN)/python -m benchmarks.slack_call_out
	$(BIN)/python -m benchmarks.board_load
	$(BIN)/python -m benchmarks.reading_time
	$(BIN)/python -m benchmarks.command_line

catalogs: .venv/.runs
	$(BIN)/python -m locales.extraction

$(BIN)/python:
	@test -n "$(PYTHON)" || { echo "opsroom needs Python 3.11 or later." >&2; exit 1; }
	$(PYTHON) -m venv .venv

.venv/.runs: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv ..."
	@$(INSTALL) '.[map]'
	@touch $@

.venv/.tests: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv ..."
	@$(INSTALL) '.[dev]'
	@touch .venv/.runs $@

.venv/rivals/.ready: | $(BIN)/python
	$(PYTHON) -m venv .venv/rivals
	.venv/rivals/bin/pip install --quiet aiogram==3.31.0 python-telegram-bot==22.8
	@touch $@
