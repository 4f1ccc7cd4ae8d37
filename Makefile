PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --no-compile --constraint constraints.txt
# Quicker than pip's own byte-compiling: all cores, and not the libraries' tests.
PRECOMPILE := $(BIN)/python -m compileall -qq -j 0 -x '/tests/' $(VENV)/lib api cli experiments generators kernels
TYPED := .scratch/typed

.PHONY: reproduce test test-plain test-bounds test-versions test-networkx test-slurm bench-compare coverage check format docs bench wheel-check clean

# The main job. More options: make reproduce ARGS="--scale paper"
reproduce: $(VENV)/.runtime
	$(BIN)/cliquefold reproduce $(ARGS)

# The two runs compile different code, so they gain from running side by side.
test: $(VENV)/.development
	$(MAKE) --no-print-directory -j2 test-bounds test-plain

test-plain: $(VENV)/.development
	$(BIN)/pytest -q --numprocesses 2 --dist worksteal $(ARGS)

test-bounds: $(VENV)/.development
	@mkdir -p .scratch
	NUMBA_BOUNDSCHECK=1 NUMBA_OPT=1 $(BIN)/pytest -q -p no:cacheprovider tests/kernels tests/generators/random_graphs \
		> .scratch/bounds.log 2>&1 || { cat .scratch/bounds.log; exit 1; }
	@echo "with bounds checks: $$(tail -n 1 .scratch/bounds.log)"

# Each gets an environment of its own. Name the interpreters with NEWEST=... and OLDEST=...
test-versions:
	bash .ci/test-versions $(or $(NEWEST),python3.13) newest $(ARGS)
	bash .ci/test-versions $(or $(OLDEST),python3.11) oldest $(ARGS)

# NetworkX's own tests of what our backend covers. What it declines falls back to NetworkX.
NETWORKX_TESTS := components.tests.test_connected components.tests.test_weakly_connected \
	components.tests.test_strongly_connected shortest_paths.tests.test_unweighted \
	shortest_paths.tests.test_generic tests.test_distance_measures tests.test_core \
	centrality.tests.test_closeness_centrality centrality.tests.test_harmonic_centrality \
	centrality.tests.test_betweenness_centrality link_analysis.tests.test_pagerank \
	community.tests.test_louvain community.tests.test_quality bipartite.tests.test_matching

test-networkx: $(VENV)/.development
	cd .ci && NETWORKX_TEST_BACKEND=cliquefold NETWORKX_FALLBACK_TO_NX=True $(abspath $(BIN))/python -m pytest -q \
		-c /dev/null -p no:cacheprovider -p count_dispatches $(ARGS) \
		--pyargs $(addprefix networkx.algorithms.,$(NETWORKX_TESTS))

test-slurm: $(VENV)/.development
	bash .ci/test-slurm $(BIN)/python $(ARGS)

# Coverage cannot see into compiled code, so the kernels run as Python, on small inputs.
coverage: $(VENV)/.development
	@mkdir -p .scratch
	NUMBA_DISABLE_JIT=1 CLIQUEFOLD_TEST_EXAMPLES=8 $(BIN)/coverage run \
		-m pytest -q -m "not compiled" $(or $(ARGS),tests/kernels tests/generators/random_graphs)
	$(BIN)/coverage report

# mypy cannot follow the folders' mapping to one package, so it checks a copy laid out as installed.
check: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	rm -rf $(TYPED)/cliquefold && mkdir -p $(TYPED)
	cp -R api $(TYPED)/cliquefold
	cp -R kernels generators experiments cli $(TYPED)/cliquefold/
	cd $(TYPED) && $(abspath $(BIN))/mypy --config-file $(CURDIR)/pyproject.toml cliquefold

format: $(VENV)/.development
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

# A warning, such as a broken link or anchor, is an error.
docs: $(VENV)/.development
	$(BIN)/sphinx-build -q -W --keep-going -E -c docs . .scratch/site
	@echo "Open .scratch/site/docs/index.html"

# Times the working tree, and files the results under its commit. ARGS go to asv: ARGS="-b Solve"
bench: $(VENV)/.development
	$(BIN)/asv machine --yes > /dev/null
	$(BIN)/asv run --environment existing:$(abspath $(BIN))/python \
		--set-commit-hash "$$(git rev-parse HEAD)" $(ARGS)

# Builds and times two commits, and fails if a benchmark got slower. ARGS go to asv: ARGS="-b Solve"
# The commits take turns, so that a slow spell of the machine does not fall on one alone.
bench-compare: $(VENV)/.development
	$(BIN)/asv machine --yes > /dev/null
	$(BIN)/asv continuous --factor 1.5 --attribute rounds=3 $(ARGS) $(or $(BASE),main) $(or $(HEAD),HEAD)

wheel-check: $(VENV)/.development
	bash .ci/wheel-check $(abspath $(BIN))/python

clean:
	rm -rf $(VENV) .scratch build dist *.egg-info

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"cliquefold needs Python 3.11 or later; name one with PYTHON=...")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable . igraph
	-$(PRECOMPILE)
	touch $@

$(VENV)/.development: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[dev,bench,cluster,docs]'
	-$(PRECOMPILE)
	touch $@ $(VENV)/.runtime
