# `make` only builds. Every other target first installs what it needs and does not find.

LETC := target/release/letc
# Python tools for the benchmark and its linters; scripts/setup makes this.
VENV := target/venv/bin

.PHONY: build run test test-unit lint test-pages test-vscode bench fuzz dist

build:
	cargo build --release --locked

run:
	scripts/setup build
	$(MAKE) build
	$(LETC) examples/mandelbrot.let -o target/mandelbrot
	target/mandelbrot

test:
	scripts/setup test
	$(MAKE) test-unit
	cargo test --release --locked --test golden --test suite
	cargo test --release --locked --doc

# The tests beside the code. letc is not optimised for them, so this is quick after a change.
# `make test-unit ONLY=earley` runs those with that in their names.
test-unit:
	scripts/setup build
	cargo test --release --locked --lib --config profile.release.package.letc.opt-level=0 -- $(ONLY)

lint:
	scripts/setup lint
	cargo fmt --check
	rustfmt --check --edition 2024 runtime/standalone.rs
	cargo clippy --release --locked --all-targets --test browser -- -D warnings
	cargo clippy --release --locked --all-targets --no-default-features -- -D warnings
	clippy-driver runtime/mod.rs --crate-type=staticlib --edition=2024 --cfg=standalone_runtime \
	    -Cpanic=abort --emit=metadata --out-dir=target -D warnings
	$(MAKE) build
	$(LETC) --fmt --check $$(find examples src/semantics/prelude -name '*.let')
	shellcheck .ci/run scripts/setup scripts/dist scripts/lint-js/run
	gcc -fsyntax-only -Wall -Werror benches/*.c benches/more/*.c
	luacheck --quiet --std max --no-max-line-length benches
	$(VENV)/ruff check --no-cache benches
	$(VENV)/mypy --strict --cache-dir target/mypy benches/peers
	scripts/lint-js/run

# The explorer and the grammar report, clicked through in headless Chromium.
test-pages:
	scripts/setup pages
	cargo test --release --locked --test browser

# The VS Code extension: its grammar tokenises the examples as letc does.
test-vscode:
	scripts/setup vscode
	$(MAKE) build
	cd editors/vscode && ([ -d node_modules ] || npm ci --ignore-scripts --no-audit --no-fund) && npm test

# `make bench SECTIONS="native compile"` runs some of it.
bench:
	scripts/setup bench
	PYTHON=$(CURDIR)/$(VENV)/python cargo bench --locked --bench peers -- $(SECTIONS)

# The seeded tests, on FUZZ_FACTOR times as many seeds, from FUZZ_SEED on.
FUZZ_FACTOR ?= 100
fuzz:
	scripts/setup test
	FUZZ_FACTOR=$(FUZZ_FACTOR) cargo test --release --locked --test suite fuzz_

dist:
	scripts/setup build
	scripts/dist
