"""What a core costs and how fast it runs, estimated without the tools."""
