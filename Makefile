# `make` only builds. Every other target first installs what it needs and does not find.

LETC := target/release/letc
# Python tools for the benchmark and its linters; scripts/setup makes this.
VENV := target/venv/bin

# The other machines: letc is built for the first two, and its programs for all of the second list.
WITH_LETC := x86_64-pc-windows-gnu aarch64-unknown-linux-gnu
WITH_RUNTIME := $(WITH_LETC) riscv64gc-unknown-linux-gnu x86_64-unknown-linux-musl
TYPE_CHECKED := aarch64-apple-darwin x86_64-unknown-linux-musl x86_64-pc-windows-msvc riscv64gc-unknown-linux-gnu

.PHONY: build run test test-unit lint test-pages playground test-playground test-vscode cross runtime test-cross bench fuzz dist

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
	rustfmt --check --edition 2024 build/cross_runtime.rs
	cargo clippy --release --locked --all-targets --test browser --test cross --test playground --test webassembly -- -D warnings
	cargo clippy --release --locked --all-targets --no-default-features -- -D warnings
	clippy-driver build/cross_runtime.rs --edition=2024 --emit=metadata --out-dir=target -D warnings
	$(MAKE) build
	$(LETC) --fmt --check $$(find examples src/semantics/prelude -name '*.let')
	shellcheck .ci/run scripts/setup scripts/cross scripts/empty-archive scripts/dist scripts/licences scripts/playground scripts/lint-js/run
	gcc -fsyntax-only -Wall -Werror benches/*.c benches/more/*.c
	luacheck --quiet --std max --no-max-line-length benches
	$(VENV)/ruff check --no-cache benches
	$(VENV)/mypy --strict --cache-dir target/mypy benches/peers
	scripts/lint-js/run

# The explorer and the grammar report, clicked through in headless Chromium.
test-pages:
	scripts/setup pages
	cargo test --release --locked --test browser

# dist/playground/, a folder for any static site.
playground:
	scripts/setup playground
	scripts/playground

# The page is linted and clicked through in headless Chromium, and the golden programs run in its WebAssembly.
test-playground: playground
	scripts/setup pages
	scripts/playground lint
	cargo test --release --locked --test playground --test webassembly -- $(ONLY)

# The VS Code extension: its grammar tokenises the examples as letc does.
test-vscode:
	scripts/setup vscode
	$(MAKE) build
	cd editors/vscode && ([ -d node_modules ] || npm ci --ignore-scripts --no-audit --no-fund) && npm test

# letc without LLVM as target/TRIPLE/release/letc, and the runtimes that `letc --target` links with.
cross:
	scripts/setup cross $(WITH_RUNTIME)
	scripts/cross runtime $(WITH_RUNTIME)
	scripts/cross letc $(WITH_LETC)

# `make runtime TARGET=riscv64gc-unknown-linux-gnu` builds one runtime, and no letc.
runtime:
	scripts/setup cross $(or $(TARGET),$(WITH_RUNTIME))
	scripts/cross runtime $(or $(TARGET),$(WITH_RUNTIME))

# `make test-cross ONLY=windows::` runs the tests with that in their names.
test-cross: cross
	scripts/setup build
	scripts/setup emulators
	scripts/setup cross $(TYPE_CHECKED)
	scripts/cross test $(ONLY)
	scripts/cross check $(TYPE_CHECKED)

# `make bench SECTIONS="native compile"` runs some of it.
bench:
	scripts/setup bench
	$(if $(filter playground,$(or $(filter-out --quick,$(SECTIONS)),playground)),$(MAKE) playground)
	PYTHON=$(CURDIR)/$(VENV)/python cargo bench --locked --bench peers -- $(SECTIONS)

# The seeded tests, on FUZZ_FACTOR times as many seeds, from FUZZ_SEED on.
FUZZ_FACTOR ?= 100
fuzz:
	scripts/setup test
	FUZZ_FACTOR=$(FUZZ_FACTOR) cargo test --release --locked --test suite fuzz_

# For this machine, or with TARGET=TRIPLE for one of WITH_LETC.
dist:
ifdef TARGET
	scripts/setup cross $(TARGET)
	scripts/setup emulators
else
	scripts/setup build
endif
	scripts/dist $(TARGET)
