# SPDX-License-Identifier: GPL-2.0

.PHONY: perf
perf: ## Trace contention with perf in a guest, and draw it in build/perf.html [KERNEL=6.12]
	@scripts/setup trace
	@scripts/vm $(KERNEL:%=--kernel %) -- user/trace/demo
