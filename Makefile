PYTHON ?= python3
BIN := .venv/bin

.PHONY: run app test test-slow lint types platforms lock lowest catalogs

run: .venv/installed
	$(BIN)/wallquake run examples/quick.toml --out out

app: .venv/installed
	$(BIN)/wallquake app

test: lint types
	$(BIN)/pytest -n 2 --dist loadfile

test-slow: .venv/installed
	$(BIN)/pytest -n 2 -m slow

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy cannot follow the package-dir mapping, so it checks links laid out like the wheel.
types: .venv/installed
	@tree=$$(mktemp -d) && trap 'rm -r "$$tree"' EXIT && mkdir "$$tree/wallquake" && \
	ln -s "$(CURDIR)"/pipeline/* "$(CURDIR)"/models "$(CURDIR)"/meshing "$(CURDIR)"/analysis "$(CURDIR)"/postprocess \
		"$$tree/wallquake" && cd "$$tree" && \
	"$(CURDIR)/$(BIN)/mypy" --config-file "$(CURDIR)/pyproject.toml" --cache-dir "$(CURDIR)/.mypy_cache" -p wallquake

platforms: .venv/installed
	bash .ci/platforms $(BIN)/python

# The newest versions that pyproject.toml allows, for every platform. The lock names no package host.
lock: $(BIN)/uv
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --python $(BIN)/python \
		--upgrade --quiet --custom-compile-command "make lock" --output-file requirements.lock

catalogs: .venv/installed
	$(BIN)/python tests/support/catalogs.py

lowest: .venv/installed
	bash .ci/lowest $(BIN)/python

$(BIN)/pip:
	$(PYTHON) -m venv .venv

$(BIN)/uv: | $(BIN)/pip
	$(BIN)/pip install --quiet uv

# Nothing is resolved, and the package itself is built by the locked setuptools.
.venv/installed: requirements.lock pyproject.toml setup.py | $(BIN)/pip
	$(BIN)/pip install --quiet --no-deps --requirement requirements.lock
	$(BIN)/pip install --quiet --no-deps --no-build-isolation --editable .
	bash .ci/system-libraries $(BIN)/python
	touch $@
