# Written by envyvax.inputs.generate_countries.
code: "VNM"
name: "Viet Nam"
aliases: ["VN"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 7368000, "5-9": 7497000, "10-14": 7110000, "15-19": 6997000, "20-24": 6839000, "25-29": 7971000, "30-34": 8114000, "35-39": 7848000, "40-44": 7360000, "45-49": 6675000, "50-54": 5480000, "55-59": 5075000, "60-64": 4603000, "65-69": 3469000, "70-74": 2202000, "75-79": 1262000, "80-84": 841000, "85-89": 512000, "90-94": 192000, "95-99": 47000, "100+": 6000}
