# Draws every sample into out/.
#
#   make                          SVG, each with the engine that its file names
#   make FORMAT=png FLAGS=-Kgrid  another format or engine
#   make DOT=../target/release/orthodot
#   make pictures                 the pictures of the README and the manual

DOT ?= orthodot
FORMAT ?= svg
FLAGS ?=

SOURCES := $(wildcard *.gv *.graphml)

all: $(SOURCES:%=out/%.$(FORMAT))

out/%.$(FORMAT): % | out
	$(DOT) $(FLAGS) -T$(FORMAT) $< -o $@

out:
	mkdir $@

pictures:
	$(DOT) ../docs/modules.gv -o ../docs/pictures/modules.svg
	for sample in flowchart platform instruments; do \
	    $(DOT) $$sample.gv -o ../docs/pictures/$$sample.svg || exit; \
	done
	$(DOT) services.gv -o ../docs/pictures/dot.svg
	$(DOT) services.gv -o ../docs/pictures/ortho.svg -Gsplines=ortho
	$(DOT) services.gv -o ../docs/pictures/layered-aspect.svg -Klayered-aspect -Gaspect=1:2
	for engine in grid partition sketch-ortho; do \
	    $(DOT) services.gv -o ../docs/pictures/$$engine.svg -K$$engine || exit; \
	done

clean:
	rm -rf out

.PHONY: all pictures clean
