# Written by envyvax.inputs.generate_countries.
code: "SVN"
name: "Slovenia"
aliases: ["SI"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 101000, "5-9": 109000, "10-14": 112000, "15-19": 96000, "20-24": 105000, "25-29": 116000, "30-34": 135000, "35-39": 149000, "40-44": 162000, "45-49": 155000, "50-54": 149000, "55-59": 153000, "60-64": 143000, "65-69": 138000, "70-74": 109000, "75-79": 75000, "80-84": 59000, "85-89": 36000, "90-94": 15000, "95-99": 3000, "100+": 0}
