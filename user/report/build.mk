# SPDX-License-Identifier: GPL-2.0

# The assembler embeds these, which the compiler's own list of dependencies misses.
$(OBJ)/user/report/page.o: $(wildcard $(addprefix user/report/*.,html css js))
# LTO could put the code that uses them in another unit than that assembly.
$(OBJ)/user/report/page.o: override CFLAGS += -fno-lto
