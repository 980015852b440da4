# The first run of a target installs what it lacks: Debian's packages with apt, the rest in .venv.
PYTHON ?= python3
VENV := .venv/bin

.PHONY: demo quick test test-all lint bench manual packages

demo:
	tools/debian.sh demo
	$(PYTHON) -m tools.demo

# The engine, the formats and the features, without a window.
quick: $(VENV)/.ready
	$(VENV)/pytest -q -n 2 --ignore tests/hosts
	$(VENV)/python -m tests.hosts tests/features

# On Debian's FreeCAD and on conda-forge's 1.0, 1.1 and 26.3, which micromamba installs.
test-all:
	FREECADS=all $(MAKE) test

test: $(VENV)/.ready
	$(VENV)/pytest -q -n 2
	$(VENV)/python -m tests.hosts

lint: $(VENV)/.ready
	$(VENV)/ruff check .
	$(VENV)/ruff format --check .
	$(VENV)/mypy

# `FREECADS=native make bench` keeps to this machine's FreeCAD.
bench: $(VENV)/.ready
	$(VENV)/pip install -q -e ".[bench]"
	FREECADS=$${FREECADS:-all} $(VENV)/python -m tests.benchmarks $(TABLES)

manual: $(VENV)/.ready
	$(VENV)/python -m tools.manual

packages:
	tools/debian.sh test

$(VENV)/.ready: pyproject.toml | packages
	$(PYTHON) -m venv .venv
	$(VENV)/pip install -q -e ".[dev]"
	touch $@
