# conda env create && conda activate lifetime-teach && lifetime-teach
# A test keeps this list in step with pyproject.toml.
name: lifetime-teach
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.14 # Binder reads a range as no version, and would start from 3.10
  - numpy>=2.0
  - scipy>=1.15
  - matplotlib-base>=3.10
  - pandas>=2.2.2
  - openpyxl>=3.1.5
  - ipywidgets>=7.7
  - jupyterlab>=4.2
  - nbval>=0.11
  - jinja2>=3.1
  - markupsafe>=2.1
  - mistune>=3.1
  - latex2mathml>=3.77
  - pip
  - pip:
      - --editable .
