console.log("yo");
