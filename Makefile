# Each target installs what it needs into .venv. Only Python 3.11 or later and make are assumed.
PYTHON ?= python3
BIN := .venv/bin
LOWEST := .venv-lowest
PROTOS := $(wildcard proto/haiso/v1/*.proto)

.PHONY: demo test test-all lint stubs baseline bench-tools

demo: .venv/installed-runtime
	$(BIN)/haiso solve examples/kanto50.json

# Kernels are compiled first, or every test process would compile its own.
test: .venv/installed-dev
	$(BIN)/python -c "import haiso.engine; haiso.engine.warm_up()"
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal -m "not tools"

# What `test` leaves out: it needs the programs that .ci/tools installs.
test-all: .venv/installed-dev .venv/installed-tools
	$(BIN)/pytest --numprocesses 2 --dist loadfile -m tools

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/buf lint proto
	$(BIN)/buf breaking proto --against proto/baseline.binpb

stubs: $(LOWEST)/installed
	$(LOWEST)/bin/python -m grpc_tools.protoc -Iproto --python_out=services --pyi_out=services $(PROTOS)
	$(LOWEST)/bin/python -m grpc_tools.protoc -Iproto --grpc_python_out=services proto/haiso/v1/service.proto
	$(LOWEST)/bin/python proto/openapi.py

# At a release: the API that later changes must not break.
baseline: .venv/installed-dev
	$(BIN)/buf build proto --exclude-source-info --output proto/baseline.binpb

# OR-Tools needs an older protobuf than haiso does.
bench-tools: .venv/installed-dev .venv/installed-bench
	$(PYTHON) -m venv .venv-ortools
	.venv-ortools/bin/pip install --quiet ortools

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed-runtime: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@

# Each dependency at its floor.
$(LOWEST)/installed: pyproject.toml | .venv/installed-dev
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip compile --quiet --python $(LOWEST) --resolution lowest-direct pyproject.toml -o $(LOWEST)/pins.txt
	$(BIN)/uv pip install --quiet --python $(LOWEST) --constraint $(LOWEST)/pins.txt --editable ".[test,stubs]"
	touch $@
