# SPDX-License-Identifier: GPL-2.0
# Installs the selftests beside the kernel's runner, as the kernel's own
# "make install" would. KSELFTEST_DIR may name tools/testing/selftests in any
# recent kernel source.

.PHONY: selftests soak coverage

selftests: ## Build the kselftest suite; run it with build/selftests/run_kselftest.sh
	@set -e; kselftest=$${KSELFTEST_DIR:-$$(scripts/kernel tools)/tools/testing/selftests}; \
	suite="-s -C selftests KSELFTEST_DIR=$$kselftest OUTPUT=../$(BUILD)/obj/selftests"; \
	mkdir -p $(BUILD)/obj/selftests $(BUILD)/selftests; \
	$(MAKE) $$suite install INSTALL_PATH=../$(BUILD)/selftests/syncdemo; \
	$(MAKE) $$suite emit_tests COLLECTION=syncdemo >$(BUILD)/selftests/kselftest-list.txt; \
	cp -R $$kselftest/kselftest $$kselftest/run_kselftest.sh $(BUILD)/selftests/

soak: selftests ## Run the fault tests again and again [MINUTES=20] [KERNEL=debug]
	@scripts/vm --kernel $(or $(KERNEL),debug) --timeout 0 -- scripts/guest/soak $(or $(MINUTES),20)

coverage: ## Measure which of the module's lines the tests run
	@scripts/coverage
