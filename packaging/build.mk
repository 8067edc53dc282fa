# SPDX-License-Identifier: GPL-2.0
# Installing and packaging; see docs/install.md.

export PREFIX LIBDIR DESTDIR

.PHONY: install uninstall install-dkms uninstall-dkms deb

install: user ## Install the command, library, headers and manual [PREFIX=/usr/local] [DESTDIR=]
	@packaging/install add user

uninstall: ## Remove what install installed
	@packaging/install remove user

install-dkms: ## Install the module's source, and let DKMS build it for each kernel
	@packaging/install add dkms

uninstall-dkms: ## Remove what install-dkms installed
	@packaging/install remove dkms

deb: user ## Build Debian packages in build/deb/
	@packaging/make-debs
