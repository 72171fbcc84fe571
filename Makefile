# Each of demo, region, test, quick and bench sets up what it needs, system packages included.

PYTHON ?= python3
BIN := .venv/bin
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
PIP := $(BIN)/pip install --quiet --disable-pip-version-check --constraint requirements.lock

# fonts-noto-core has the script of every language that is included.
PACKAGES := python3 python3-venv fontconfig fonts-noto-core \
	libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
TEST_PACKAGES := chromium git

# Install those of the Debian packages $(1) that are missing.
define debian
	@if ! command -v apt-get >/dev/null; then \
	  echo "Not Debian: install these yourself, or their like: $(1)"; \
	elif [ "$$(dpkg-query -W -f '$${Status}\n' $(1) 2>/dev/null | grep -c 'ok installed')" \
	    != $(words $(1)) ]; then \
	  $(SUDO) apt-get update -qq && $(SUDO) env DEBIAN_FRONTEND=noninteractive \
	    apt-get install -qq --no-install-recommends $(1) >/dev/null; \
	fi
endef

.PHONY: demo region test quick bench pictures packages test-packages

demo: .venv/runs
	@echo "The paper's example runs dry on most days, so its warning is expected."
	$(BIN)/watertable pamphlet configs/paper.yaml
	$(BIN)/watertable pamphlet configs/roof-tank.yaml

region: .venv/runs
	$(BIN)/watertable batch configs --pack

test: .venv/with-test test-packages
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -n auto

quick: .venv/with-test
	$(BIN)/pytest -n auto -m "not slow"

bench: .venv/with-bench
	$(BIN)/python -m benchmarks $(BENCH)

pictures: .venv/with-test
	$(BIN)/python docs/pictures.py

packages:
	$(call debian,$(PACKAGES))

test-packages: packages
	$(call debian,$(TEST_PACKAGES))

.venv/runs: pyproject.toml requirements.lock | packages
	$(PYTHON) -m venv .venv
	$(PIP) --editable .
	@touch $@

.venv/with-%: .venv/runs
	$(PIP) --editable '.[$*]'
	@touch $@
