# congest worst --protocol mwhvc --param epsilon=0.1 --max-weight 1e6 --vertices 24 --tries 100000 --out rounds_fine.hgr
network: {file: rounds_fine.hgr}
protocols:
  - mwhvc: {epsilon: 0.1}
