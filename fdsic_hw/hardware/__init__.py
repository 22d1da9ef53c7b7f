"""The RTL and the tools that work on it: simulation, the wrapper, synthesis and cost."""
