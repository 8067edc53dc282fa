# SPDX-License-Identifier: GPL-2.0

# Concurrency Kit is optional; its locks are all in its headers.
ck-header := $(wildcard /usr/include/ck_spinlock.h /usr/local/include/ck_spinlock.h)
$(OBJ)/user/bench/peers-ck.o: $(ck-header)
$(OBJ)/user/bench/peers-ck.o: USER_CPPFLAGS += $(if $(ck-header),-DHAVE_CONCURRENCY_KIT)

.PHONY: bench
bench: user ## Measure the speed targets, in the guest and on the host
	@scripts/bench-targets
