"""The outputs of another simulator, or of a logic analyser, as it wrote them."""
