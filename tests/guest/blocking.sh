#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The blocking objects' scenes and models, on the module's objects.

. tests/lib/tap.sh

for route in ioctl uring; do
	ok "scripted scenes via $route" guest build/tests/blocking-scenes "$route"
done
ok "random calls match the models" guest build/tests/blocking-model ioctl

finish
