
*solver model.mps