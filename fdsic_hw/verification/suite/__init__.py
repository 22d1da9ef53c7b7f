"""The stimuli of a sign-off."""
