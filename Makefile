PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
# The arrays are small: threads would only compete with the parallel test workers.
export OPENBLAS_NUM_THREADS := 1

.PHONY: book test lint unit nbval site pairs preview pdf benchmark faults install-check

book: $(READY)  ## Run every notebook and build the site in _build/html; any warning fails
	rm -rf _build/html _build/.doctrees _build/jupyter_execute
	$(BIN)/jupyter-book build . --all -W -n --keep-going

test: lint unit nbval site  ## Everything that CI checks

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

unit: $(READY)
	$(BIN)/pytest -q -n auto --ignore tests/site

nbval: $(READY)
	$(BIN)/pytest -q -n auto --dist loadscope --nbval -o addopts= notebooks

site: book
	$(BIN)/pytest -q -n auto -rs tests/site

pairs: $(READY)  ## Refresh every .ipynb from its .py, or one: make pairs NB=notebooks/interim/binary.py
	$(BIN)/python -m tools.pairs $(NB)

preview: pairs  ## Build and screenshot one chapter: make preview NB=notebooks/interim/binary.py
	$(BIN)/python -m tools.preview $(NB)

pdf: book  ## Print the book to _build/trialcalc.pdf with the system's Chromium
	$(BIN)/python -m tools.pdf

benchmark: $(READY)  ## Time the package against its baselines
	$(BIN)/python -m benchmarks

faults: $(READY)  ## Plant faults in the numerical core and count those caught
	$(BIN)/python -m tools.faults

install-check: $(READY)  ## Install from a wheel and from git; test on the oldest dependencies
	$(BIN)/python -m tools.install_check

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
