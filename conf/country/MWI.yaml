# Written by envyvax.inputs.generate_countries.
code: "MWI"
name: "Malawi"
aliases: ["MW"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 3034000, "5-9": 2850000, "10-14": 2700000, "15-19": 2344000, "20-24": 1882000, "25-29": 1535000, "30-34": 1301000, "35-39": 1163000, "40-44": 924000, "45-49": 615000, "50-54": 434000, "55-59": 331000, "60-64": 241000, "65-69": 171000, "70-74": 142000, "75-79": 109000, "80-84": 66000, "85-89": 32000, "90-94": 13000, "95-99": 3000, "100+": 1000}
