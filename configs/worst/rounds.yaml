# congest worst --protocol mwhvc --param epsilon=1 --max-weight 1e6 --vertices 24 --tries 200000 --out rounds.hgr
network: {file: rounds.hgr}
protocols:
  - mwhvc: {epsilon: 1}
