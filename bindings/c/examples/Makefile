# Needs the pkg-config files of orbx, Clp and Cbc. COIN-OR's headers count as the system's, to be spared their warnings.
OUT ?= .
CXXFLAGS ?= -O2

$(OUT)/clp_plugin: clp_plugin.cpp
	$(CXX) -std=c++14 $(CXXFLAGS) $< -o $@ $(patsubst -I%,-isystem %,$(shell pkg-config --cflags --libs orbx cbc))
