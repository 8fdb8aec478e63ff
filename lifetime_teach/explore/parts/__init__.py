"""Panels, forms and ranges that several explorers share. No file here is an explorer."""
