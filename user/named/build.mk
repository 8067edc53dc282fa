# SPDX-License-Identifier: GPL-2.0

command-sources += $(call sources-in,user/named)
