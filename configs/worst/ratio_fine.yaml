# congest worst --protocol mwhvc --param epsilon=0.1 --max-weight 1e6 --vertices 16 --maximise ratio --tries 100000 --out ratio_fine.hgr
network: {file: ratio_fine.hgr}
protocols:
  - mwhvc: {epsilon: 0.1}
