"""Results of the benthic model on its transect."""

KIND = "benthos"
