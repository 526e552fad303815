"""Streamlit parts that the pages share. Nothing else in the package imports Streamlit."""
