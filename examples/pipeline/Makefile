# From a case to verified prices, with a solver that cesgen never starts. Only what is out of date is done again.
#
#   make                  a made-up community, solved by CBC
#   make CASE=case.yaml   your own; run make clean when you switch to another, or change its meter files
#   make SOLVE='gurobi_cl MIPGap=1e-6 ResultFile=$@ $<'

CESGEN ?= cesgen
OUT ?= out
CASE ?= $(OUT)/example/case.yaml
# Solves the model $< into the file $@.
SOLVE ?= cbc $< -seconds 600 -ratioGap 1e-6 -solve -printingOptions all -solution $@ > $@.log

.PHONY: clean
.DELETE_ON_ERROR:

$(OUT)/ces/result.json: $(OUT)/ces.mps $(OUT)/ces.sol
	$(CESGEN) import $^ --out $(@D)

# The operator has to beat each building's own battery, so those are solved first.
$(OUT)/ces.mps: $(OUT)/case.json $(OUT)/ies/result.json
	$(CESGEN) export $< --own-costs $(OUT)/ies -o $@ > $@.txt

$(OUT)/ies/result.json: $(OUT)/ies.mps $(OUT)/ies.sol
	$(CESGEN) import $^ --out $(@D)

$(OUT)/ies.mps: $(OUT)/case.json
	$(CESGEN) export $< --model ies -o $@ > $@.txt

# A solver that fails may exit with 0 and leave the old answer in place.
$(OUT)/%.sol: $(OUT)/%.mps
	rm -f $@
	$(SOLVE)

# Both models see the same days.
$(OUT)/case.json: $(CASE)
	mkdir -p $(OUT)
	$(CESGEN) resolve $< -o $@

$(OUT)/example/case.yaml:
	$(CESGEN) example $(@D) --buildings 3 --days 1

clean:
	rm -rf $(addprefix $(OUT)/,case.json example ies ies.* ces ces.*)
