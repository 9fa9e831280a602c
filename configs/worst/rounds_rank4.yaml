# congest worst --protocol mwhvc --param epsilon=1 --max-weight 1e6 --vertices 12 --rank 4 --tries 100000 --out rounds_rank4.hgr
network: {file: rounds_rank4.hgr}
protocols:
  - mwhvc: {epsilon: 1}
