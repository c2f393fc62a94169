# conda env create -f environment.yml, in this folder. Binder reads binder/environment.yml instead.
name: growthlab
channels:
  - conda-forge
dependencies:
  - python=3.11
  - anywidget>=0.9.13
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - jupytext>=1.16
  - latex2mathml>=3.77
  - markdown-it-py>=3
  - matplotlib>=3.9
  - mdit-py-plugins>=0.4
  - myst-nb>=1.2
  - nbclient>=0.10
  - nbformat>=5.10
  - nbval>=0.11
  - numpy>=2
  - openpyxl>=3.1
  - pandas>=2.2
  - pillow>=10
  - platformdirs>=3
  - pooch>=1.8
  - pygments>=2.17
  - python-calamine>=0.4
  - rdata>=0.11
  - requests>=2.28
  - scipy>=1.13
  - sphinx>=7.4
  - sphinx-book-theme>=1.1
  - statsmodels>=0.14.2
  - tqdm>=4.66
  - pip
  - pip:
      - sphinx-mathjax-offline>=0.0.2
      - -e .
