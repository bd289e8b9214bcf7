# Draws every sample into out/.
#
#   make                          SVG, each with the engine that its file names
#   make FORMAT=png FLAGS=-Kgrid  another format or engine
#   make DOT=../target/release/orthodot

DOT ?= orthodot
FORMAT ?= svg
FLAGS ?=

SOURCES := $(wildcard *.gv *.graphml)

all: $(SOURCES:%=out/%.$(FORMAT))

out/%.$(FORMAT): % | out
	$(DOT) $(FLAGS) -T$(FORMAT) $< -o $@

out:
	mkdir $@

clean:
	rm -rf out

.PHONY: all clean
