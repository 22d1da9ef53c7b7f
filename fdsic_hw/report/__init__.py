"""Tables, figures and HTML pages. Nothing is measured here."""
