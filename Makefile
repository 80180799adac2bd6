PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin

.PHONY: demo serve test lint format wheel interface requirements

demo serve: .venv/running
	@exec $(BIN)/python manage.py $@ --port $(PORT)

test: .venv/testing
	$(BIN)/python -m pytest --numprocesses 3 --dist worksteal $(TESTS)

lint: .venv/testing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djlint templates --check --lint
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/testing
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .
	$(BIN)/djlint templates --reformat --quiet --warn

wheel: .venv/testing
	$(BIN)/python -m build --no-isolation

# Records the API's schema, the commands and the Python names, unless that would break one.
interface: .venv/testing
	$(BIN)/python -m tests.release interface

# Pins what pyproject.toml asks for. Existing pins stay where they still fit.
requirements: .venv/testing
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		pyproject.toml --output-file requirements.txt
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		pyproject.toml --extra dev --constraint requirements.txt --output-file requirements-dev.txt

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/running: requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --requirement $<
	@touch $@

.venv/testing: requirements-dev.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --requirement $<
	@touch $@ .venv/running
