"""Figures: values in; Plotly figures, SVG, HTML and LaTeX out."""
