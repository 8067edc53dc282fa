# SPDX-License-Identifier: GPL-2.0
# A kselftest directory. "make selftests" at the top builds and installs it,
# setting KSELFTEST_DIR (a kernel's tools/testing/selftests) and OUTPUT.

# Every C file here is a test program.
TEST_GEN_PROGS := $(basename $(sort $(wildcard *.c)))

# Where the compiler can, these are also built as 32-bit callers.
ifeq ($(shell echo 'int main(void) { }' | $(CC) -m32 -include errno.h -xc -o /dev/null - 2>&1),)
TEST_GEN_PROGS += abi32
endif

CFLAGS += -O1 -g -pthread -Wall -Wextra -Wno-unused-parameter -Wno-sign-compare -Wno-clobbered \
	-Wno-missing-field-initializers -isystem $(KSELFTEST_DIR) -I../module/uapi -I../user/lib
LOCAL_HDRS := $(wildcard lib/*.h ../module/uapi/*.h ../user/lib/*.h)

include $(KSELFTEST_DIR)/lib.mk

$(TEST_GEN_PROGS): LDLIBS += -Wl,--as-needed -luring
$(filter-out %32,$(TEST_GEN_PROGS)): $(OUTPUT)/helpers.o $(OUTPUT)/library.o

$(OUTPUT)/library.o: $(wildcard ../user/lib/*.c) $(LOCAL_HDRS)
	$(Q)$(CC) $(CFLAGS) -r -nostdlib -o $@ $(filter %.c,$^)

$(OUTPUT)/helpers.o: lib/helpers.c $(LOCAL_HDRS)
	$(Q)$(CC) $(CFLAGS) -c -o $@ $<

$(OUTPUT)/%32: %.c lib/helpers.c $(LOCAL_HDRS)
	$(Q)$(CC) -m32 $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^)
