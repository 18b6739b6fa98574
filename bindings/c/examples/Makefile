# Needs the pkg-config file of orbx. The solvers' headers count as the system's, to be spared their warnings.
OUT ?= .
CFLAGS ?= -O2
CXXFLAGS ?= -O2
# Where SCIP is installed. It has no pkg-config file.
SCIP ?= /usr/local

# Also needs the pkg-config files of Clp and Cbc.
$(OUT)/clp_plugin: clp_plugin.cpp
	$(CXX) -std=c++14 $(CXXFLAGS) $< -o $@ $(patsubst -I%,-isystem %,$(shell pkg-config --cflags --libs orbx cbc))

# SCIP comes first, since it may bring a newer C++ library than the system's.
$(OUT)/scip_plugin: scip_plugin.c
	$(CC) -std=c99 $(CFLAGS) -isystem $(SCIP)/include $< -o $@ -L$(SCIP)/lib -Wl,--disable-new-dtags,-rpath,$(SCIP)/lib \
		-lscip $(shell pkg-config --cflags --libs orbx) -lm
